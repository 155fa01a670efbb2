"""The apps, their templates and their languages."""

from pathlib import Path
from urllib.parse import unquote, urlsplit

import django_stubs_ext
import environ

django_stubs_ext.monkeypatch()
env = environ.Env()

BASE_DIR = Path(__file__).resolve().parents[2]
HOME = Path(env.str("TARIFARIO_HOME", "") or BASE_DIR / "var").resolve()
try:
    HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
except OSError as error:
    raise SystemExit(f"{HOME} cannot be made: {error.strerror}. Set TARIFARIO_HOME to a folder of yours.") from None

INSTALLED_APPS = [
    "config",
    "common",
    "accounts",
    "tariffs",
    "quotes",
    "policies",
    "fleets",
    "enforcement",
    "interventions",
    "api",
    "supervision",
    "audit",
    "demo",
    "config.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_tables2",
    "django_filters",
    "import_export",
    "django_tasks",
    "django_tasks_db",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "config.navigation.navigation",
                "config.own_site.masthead",
                "manual.topics.help_link",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "common.templatetags.shown"],
        },
    }
]
FORM_RENDERER = "common.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "list_table.html"

AUTH_USER_MODEL = "accounts.User"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend", "QUEUES": ["default", "mail"]}}
# Where the public reaches the site: e-mails and the QR codes of certificates link to it.
_address = env.str("SITE_URL", f"http://127.0.0.1:{env.int('PORT', 8000)}").rstrip("/")
_path = urlsplit(_address).path
# Its path begins every address that `reverse` gives, in the worker too. So a link is SITE_URL + reverse(...).
SITE_URL = _address.removesuffix(_path)
FORCE_SCRIPT_NAME = unquote(_path) or None
# Quotes read the claims history from the policy register, which lies in a layer above them.
HISTORY_REGISTER = "policies.history.register.Register"
FILTERS_EMPTY_CHOICE_LABEL = "—"

# For the commands' messages, and for a browser that asks for none of these.
LANGUAGE_CODE = env.str("TARIFARIO_LANGUAGE", "en")
LANGUAGES = [("en", "English"), ("es", "Español"), ("pt", "Português"), ("fr", "Français")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [BASE_DIR / "locale"]
TIME_ZONE = "UTC"

STATIC_URL = f"{_path}/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
WHITENOISE_USE_FINDERS = True
