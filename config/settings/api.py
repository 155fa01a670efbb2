"""The API's place among the middleware."""

from .security import MIDDLEWARE

# What lies above it still applies to every call. What lies below is for browsers.
MIDDLEWARE.insert(MIDDLEWARE.index("whitenoise.middleware.WhiteNoiseMiddleware"), "api.shortcut.shortcut")
