"""How a list of recordings is searched, filtered and sorted."""

from django.db.models import Q
from rest_framework import serializers

from webapp.recordings.models import Recording
from webapp.studies.listing import ListQuery, sort_field


class RecordingQuery(ListQuery):
    orders = {
        "uploaded": ["created_at"],
        "subject": ["subject__code", "number"],
        "site": ["subject__site__name", "subject__code", "number"],
        "duration": ["duration_s"],
        "status": ["status"],
    }
    filters = {"study": "subject__site__study", "site": "subject__site", "subject": "subject", "status": "status"}

    subject = serializers.UUIDField(required=False)
    status = serializers.ChoiceField(Recording.Status.choices, required=False)
    sort = sort_field(orders, default="-uploaded")

    @staticmethod
    def matching(word: str) -> Q:
        """A file's name counts only for those who may see it, or a search would spell it out."""
        named = Q(handled=True, file_name__icontains=word)
        return Q(subject__code__icontains=word) | Q(subject__site__name__icontains=word) | named
