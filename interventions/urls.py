from django.urls import path

from .views import breaches, insurers, refunds, transfers

urlpatterns = [
    path("insurers/", insurers.insurers, name="insurers"),
    path("licences/<int:pk>/withdraw/", insurers.withdraw, name="withdraw_licence"),
    path("licences/<int:pk>/withdraw/undo/", insurers.undo, name="undo_withdrawal"),
    path("licences/<int:pk>/transfer/", transfers.propose, name="propose_transfer"),
    path("transfers/", transfers.transfers, name="transfers"),
    path("transfers/<int:pk>/", transfers.transfer, name="transfer"),
    path("transfers/<int:pk>/decide/", transfers.decide, name="decide_transfer"),
    path("transfers/<int:pk>/undo/", transfers.undo, name="undo_transfer"),
    path("transfers/<int:pk>/undo/<slug:number>/", transfers.undo_policy, name="undo_policy_transfer"),
    path("refunds/", refunds.overcharges, name="overcharges"),
    path("refunds/<int:pk>/", refunds.overcharge, name="overcharge"),
    path("refunds/breaches/", breaches.breach_list, name="breaches"),
    path("refunds/breaches/<slug:number>/", breaches.order, name="order_refund"),
    path("refunds/breaches/<slug:number>/undo/", breaches.undo, name="undo_refund_order"),
]
