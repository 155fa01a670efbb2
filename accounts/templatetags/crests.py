import base64

from django import template

from ..models import Crest

register = template.Library()


@register.filter
def embedded_crest(sha256: str) -> str:
    """For a PDF, which fetches nothing."""
    return "data:image/png;base64," + base64.b64encode(Crest.objects.get(pk=sha256).png).decode()
