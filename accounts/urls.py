from django.contrib.auth import views as auth
from django.urls import path
from django.utils.translation import gettext_lazy as _

from . import notifications, views
from .access import public

sign_in = auth.LoginView.as_view(template_name="form_page.html", extra_context={"title": _("Sign in")})

urlpatterns = [
    path("sign-in/", public(sign_in), name="sign_in"),
    path("sign-out/", public(auth.LogoutView.as_view()), name="sign_out"),
    path("notifications/", notifications.notifications, name="notifications"),
    path("account/", views.account, name="account"),
]
