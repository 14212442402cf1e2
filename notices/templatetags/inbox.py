"""The inbox stays out of the desk's sight until something has arrived."""

from django import template

from events.models import Announcement

register = template.Library()


@register.simple_tag
def inbox_in_use() -> bool:
    return Announcement.objects.exists()
