from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", include("notices.api.urls")),
    path("", include("notices.portal.urls")),
]
