"""Who gets in, and what a request passes through."""

from datetime import timedelta
from urllib.parse import urlsplit

from accounts.startup import refuse_to_start
from config.secret import production_secret_key, stored_secret_key

from .base import HOME, INSTALLED_APPS, SITE_URL, env

_mode = env.str("TARIFARIO_ENV", "") or "development"
if _mode not in ("development", "production"):
    refuse_to_start(f"TARIFARIO_ENV is {_mode!r}. Set it to 'production' or 'development'.")
PRODUCTION = _mode == "production"

DEBUG = env.bool("DEBUG", False)
if PRODUCTION and DEBUG:
    refuse_to_start("DEBUG shows settings and personal data to anyone. Unset it in production.")

# Read as they stand: django-environ would take a key that begins with $ for another variable's name.
_key = env.ENVIRON.get("SECRET_KEY", "")
_earlier_keys = env.ENVIRON.get("SECRET_KEY_FALLBACKS", "").split()
SECRET_KEY = production_secret_key(_key) if PRODUCTION else _key or stored_secret_key(HOME)
SECRET_KEY_FALLBACKS = [
    production_secret_key(key, "SECRET_KEY_FALLBACKS") if PRODUCTION else key for key in _earlier_keys
]

_site = urlsplit(SITE_URL)
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=[_site.hostname, "127.0.0.1", "localhost"])
CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"]
CSRF_FAILURE_VIEW = "accounts.error_pages.stale_form"

# How many proxies of your own stand in front, each adding to X-Forwarded-For.
TRUSTED_PROXIES = env.int("TRUSTED_PROXIES", 1 if PRODUCTION else 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if TRUSTED_PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = PRODUCTION
SECURE_HSTS_SECONDS = env.int("HSTS_SECONDS", 365 * 24 * 3600) if PRODUCTION else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
SESSION_COOKIE_AGE = 12 * 3600

INSTALLED_APPS += ["axes", "django_otp", "django_otp.plugins.otp_totp", "django_otp.plugins.otp_static"]
MIDDLEWARE = [
    "accounts.startup.startup_check",
    "config.logs.request_log",
    "config.headers.browser_headers",
    "config.health.health_check",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    # A middleware is any function that wraps the rest.
    "common.interpreter.with_stack_room",
    "accounts.sessions.SessionMiddleware",
    "config.own_site.default_language",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "accounts.gate.second_factor_gate",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "accounts.error_pages.refusals",
    "accounts.error_pages.BusyRegister",
    "config.null_characters.NullCharacters",
    "accounts.error_pages.UnprintableDocuments",
    "config.conventions.ConventionsMiddleware",
    "accounts.access.AccessMiddleware",
    "axes.middleware.AxesMiddleware",
]

AUTHENTICATION_BACKENDS = ["accounts.lockout.LockoutBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
PASSWORD_RESET_TIMEOUT = 2 * 3600
LOGIN_URL = "sign_in"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
OTP_TOTP_ISSUER = "Tarifario"

AXES_HANDLER = "accounts.lockout.LockoutHandler"
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"], "username"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_CLIENT_IP_CALLABLE = "accounts.lockout.address_of"
AXES_LOCKOUT_CALLABLE = "accounts.lockout.locked_out"
# Axes stores what a failed attempt posted, less these.
AXES_SENSITIVE_PARAMETERS = [
    "username",
    "ip_address",
    "old_password",
    "new_password1",
    "new_password2",
    "email",
    "next",
]

# An RFC 3161 authority that dates every signature, and the seconds that a print waits for it.
TIMESTAMP_URL = env.str("TIMESTAMP_URL", "").strip()
LONGEST_TIMESTAMP_WAIT = 5
if TIMESTAMP_URL and not TIMESTAMP_URL.lower().startswith(("http://", "https://")):
    refuse_to_start("TIMESTAMP_URL has to begin with http:// or https://. Unset it to sign without timestamps.")

# The largest spreadsheet, and room for the form around it.
LARGEST_REQUEST = 101 * 2**20
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 2**19
DATA_UPLOAD_MAX_NUMBER_FIELDS = 25_000
DATA_UPLOAD_MAX_NUMBER_FILES = 100
VERIFICATIONS_A_MINUTE = env.int("VERIFICATIONS_A_MINUTE", 30)
API_CALLS_A_MINUTE = env.int("API_CALLS_A_MINUTE", 6000)
SIGN_INS_A_MINUTE = env.int("SIGN_INS_A_MINUTE", 60)
