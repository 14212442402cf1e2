from django.contrib.auth import views as auth
from django.urls import path

from . import access, contracts, notices, positions

urlpatterns = [
    path("", notices.notice_list, name="notices"),
    path("notices/<int:pk>/", notices.notice_page, name="notice"),
    path("notices/<int:pk>/pdf/", notices.notice_file, {"kind": "pdf"}, name="notice-pdf"),
    path("notices/<int:pk>/csv/", notices.notice_file, {"kind": "csv"}, name="notice-csv"),
    path("notices/<int:pk>/xlsx/", notices.notice_file, {"kind": "xlsx"}, name="notice-xlsx"),
    path("contracts/<int:pk>/", contracts.contract_page, name="contract"),
    path("series/<int:pk>/", contracts.series_page, name="series"),
    path("positions/", positions.position_list, name="positions"),
    path("accounts/login/", auth.LoginView.as_view(template_name="portal/login.html"), name="login"),
    path("accounts/logout/", auth.LogoutView.as_view(), name="logout"),
    path("accounts/start/", access.after_login, name="after-login"),
]
