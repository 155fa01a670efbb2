from django.urls import path

from . import notifications
from .views import account, authority, letterhead, licences, outgoing_mail, second_factor, signing_in, team

urlpatterns = [
    path("sign-in/", signing_in.sign_in, name="sign_in"),
    path("sign-in/code/", second_factor.sign_in_code, name="sign_in_code"),
    path("sign-out/", signing_in.sign_out, name="sign_out"),
    path("password-reset/", signing_in.forgotten, name="password_reset"),
    path("password-reset/<uidb64>/<token>/", signing_in.new_password, name="password_reset_confirm"),
    path("invitations/<slug:token>/", signing_in.invitation, name="invitation"),
    path("notifications/", notifications.notifications, name="notifications"),
    path("account/", account.account, name="account"),
    path("account/password/", account.password, name="password_change"),
    path("account/email/", account.email, name="email_change"),
    path("account/second-factor/", second_factor.set_up, name="second_factor"),
    path("account/second-factor/off/", second_factor.turn_off, name="second_factor_off"),
    path("account/recovery-codes/", second_factor.recovery_codes, name="recovery_codes"),
    path("site/authorities/<slug:code>/", authority.authority, name="authority"),
    path("site/crests/<slug:sha256>.png", authority.crest, name="crest"),
    path("team/", team.team, name="team"),
    path("team/letterhead/", letterhead.letterhead, name="letterhead"),
    path("team/mail/", outgoing_mail.outgoing_mail, name="outgoing_mail"),
    path("team/invite/", team.invite, name="invite"),
    path("team/invite/manager/", team.invite, {"manager": True}, name="invite_manager"),
    path("team/invitations/<int:pk>/", team.pending_invitation, name="pending_invitation"),
    path("team/<int:pk>/", team.person, name="person"),
    path("team/<int:pk>/deactivate/", team.set_active, {"active": False}, name="deactivate"),
    path("team/<int:pk>/reactivate/", team.set_active, {"active": True}, name="reactivate"),
    path("team/<int:pk>/reset-second-factor/", team.reset_second_factor, name="reset_second_factor"),
    path("licences/new/", licences.new_insurer, name="add_insurer"),
    path("licences/", licences.licences, name="licences"),
    path("licences/<int:pk>/suspend/", licences.decide, {"suspended": True}, name="suspend_licence"),
    path("licences/<int:pk>/restore/", licences.decide, {"suspended": False}, name="restore_licence"),
]
