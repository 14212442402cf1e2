from django.contrib import admin
from django.urls import include, path

from notices.api.metrics import metrics
from notices.background.health import health

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", include("notices.api.urls")),
    path("health/", health, name="health"),
    path("metrics", metrics, name="metrics"),
    path("", include("notices.portal.urls")),
]
