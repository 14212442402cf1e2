from django.contrib import admin
from django.urls import include, path

from notices.background.health import health

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", include("notices.api.urls")),
    path("health/", health, name="health"),
    path("", include("notices.portal.urls")),
]
