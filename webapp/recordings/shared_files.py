"""Finds the subjects of a study who hold the same file, and so are not independent of each other."""

from uuid import UUID

import scipy

from webapp.recordings.models import Recording


def subjects_with_a_shared_file(study_id: UUID) -> dict[UUID, set[UUID]]:
    """For each such subject, their whole group. Deleted recordings are taken to be mistakes, and do not count."""
    rows = Recording.objects.filter(subject__site__study=study_id, deleted_at=None).exclude(sha256="")
    groups, first_holder = scipy.cluster.hierarchy.DisjointSet(), dict[str, UUID]()
    for sha256, subject in rows.values_list("sha256", "subject"):
        groups.add(subject)
        groups.merge(subject, first_holder.setdefault(sha256, subject))
    return {subject: group for group in groups.subsets() if len(group) > 1 for subject in group}
