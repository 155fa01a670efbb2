from django.urls import include, path

from accounts.access import allow
from accounts.models import AUTHORITY

from . import home
from .views import adequacy, market, returns, statements
from .views.reports import first_tariff
from .views.statements import SUPERVISED

urlpatterns = [
    path("", home.home, name="home"),
    path("", include("supervision.impact.urls")),
    path("market/", market.market, name="market"),
    path("market/<slug:code>/", market.market_tariff, name="market_tariff"),
    path("returns/", returns.returns, name="returns"),
    path("returns/new/<slug:code>/", returns.new_return, name="new_return"),
    path("returns/calendar/<slug:code>/", returns.calendar, name="return_calendar"),
    path("returns/<slug:number>/", returns.one_return, name="return"),
    path("levies/", allow(*SUPERVISED)(first_tariff("levies_tariff", "levy")), name="levies"),
    path("levies/<slug:code>/", statements.levies, name="levies_tariff"),
    path("levies/<slug:code>/settle/", statements.settle, name="settle_levies"),
    path("brokers/", allow(*SUPERVISED)(first_tariff("brokers_tariff", "broker_fee")), name="brokers"),
    path("brokers/<slug:code>/", statements.brokers, name="brokers_tariff"),
    path("reserves/", allow(*SUPERVISED)(first_tariff("reserves_tariff")), name="reserves"),
    path("reserves/<slug:code>/", statements.reserves, name="reserves_tariff"),
    path("reserves/<slug:code>/set/", statements.set_reserve, name="record_reserve"),
    path("adequacy/", allow(*AUTHORITY)(first_tariff("adequacy_tariff")), name="adequacy"),
    path("adequacy/<slug:code>/", adequacy.adequacy, name="adequacy_tariff"),
]
