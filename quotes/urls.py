from django.urls import path

from .views import filed, loadings, quoting, reviews, tenders

# A quote's own page is in policies, because the policy is issued from it.
urlpatterns = [
    path("tariffs/<slug:code>/quote/", quoting.quote_form, name="quote_form"),
    path("drafts/<int:pk>/quote/", quoting.draft_quote, name="draft_quote"),
    path("quotes/", filed.quotes, name="quotes"),
    path("quotes/<slug:number>.pdf", filed.quote_pdf, name="quote_pdf"),
    path("reviews/", reviews.reviews, name="reviews"),
    path("reviews/<slug:number>/inspect/", reviews.inspect_quote, name="inspect_quote"),
    path("reviews/<slug:number>/answer/", reviews.answer_review, name="answer_review"),
    path("reviews/<slug:number>/attachments/<int:pk>/", reviews.review_attachment, name="review_attachment"),
    path("reviews/<slug:number>/call/", tenders.call, name="call_for_offers"),
    path("tenders/", tenders.tenders, name="tenders"),
    path("tenders/<int:pk>/", tenders.tender, name="tender"),
    path("tenders/<int:pk>/offer/", tenders.offer, name="make_offer"),
    path("tenders/<int:pk>/choose/", tenders.choose, name="choose_offer"),
    path("offers/<int:pk>/attachment/", tenders.offer_attachment, name="offer_attachment"),
    path("loadings/", loadings.loadings, name="loadings"),
    path("loadings/new/", loadings.file, name="file_loading"),
    path("loadings/<int:pk>/decide/", loadings.decide, name="decide_loading"),
]
