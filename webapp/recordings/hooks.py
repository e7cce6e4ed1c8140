"""Where later steps of a study attach to a recording's life, without this app knowing of them."""

from django.dispatch import Signal

imported = Signal()
"""Sent with `recording`, in the transaction that stores its working copy. The receiver takes it on to `ready`."""

about_to_change = Signal()
"""Sent with `recording` before it is imported again. A receiver objects by raising `Conflict`."""

rater_about_to_change = Signal()
"""Sent with `recording` before an imported rater's track is made, replaced or removed. A receiver may object too."""

about_to_erase = Signal()
"""Sent with `recordings`, a list, in the transaction that erases them for good. A receiver drops what it derived
from them. Rows that refer to a recording are deleted with it, and so are the stored files that those rows hold."""
