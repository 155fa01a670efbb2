from django.urls import path

from .views import acts, claims, declarations, endorsing, issuing, policies, renewals, verifying

urlpatterns = [
    path("quotes/<slug:number>/", issuing.quote, name="quote"),
    path("policies/", policies.policies, name="policies"),
    path("policies/certificates/", policies.certificates, name="certificates"),
    path("policies/fleet/<slug:batch>/", issuing.fleet, name="issue_fleet"),
    path("policies/declared/", declarations.declarations, name="declarations"),
    path("policies/declared/new/", declarations.declare, name="declare_history"),
    path("policies/declared/<int:pk>/", declarations.declaration, name="declaration"),
    path("policies/declared/<int:pk>/decide/", declarations.decide, name="decide_declaration"),
    path("policies/<slug:number>/", policies.policy, name="policy"),
    path("policies/<slug:number>/endorse/<slug:kind>/", endorsing.endorse, name="endorse"),
    path("policies/<slug:number>/pay/<int:pk>/", acts.pay, name="pay"),
    path("policies/<slug:number>/trip/", acts.trip, name="trip"),
    path("policies/<slug:number>/notice/", acts.notice, name="notice"),
    path("policies/<slug:number>/cancel/", acts.cancel, name="cancel"),
    path("policies/<slug:number>/renew/", renewals.renew, name="renew"),
    path("policies/<slug:number>/statement/", policies.statement, name="statement"),
    path("policies/<slug:number>/claim/", claims.notify, name="notify_claim"),
    path("renewals/", renewals.renewals, name="renewals"),
    path("documents/<slug:number>.pdf", policies.document, name="document"),
    path("claims/", claims.claim_list, name="claims"),
    path("claims/<slug:number>/", claims.claim, name="claim"),
    path("claims/<slug:number>/change/", claims.change, name="change_claim"),
    path("claims/<slug:number>/attachments/<int:pk>/", claims.attachment, name="claim_attachment"),
    path("claims/<slug:number>/<slug:name>/", claims.claim_act, name="claim_act"),
    path("verify/", verifying.verify, name="verify"),
    path("verify/keys.pem", verifying.keys, name="signing_keys"),
    path("verify/<slug:code>/", verifying.verify_code, name="verify_code"),
]
