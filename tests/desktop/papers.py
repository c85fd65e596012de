"""Reading back the paper that is in the preview."""

import io

from tests.documents.reading import layout_faults, text_of


def paper_in_view(user):
    """Its text. Nothing on it may be clipped or overprinted."""
    assert layout_faults(io.BytesIO(user.dialog.data)) == []
    return text_of(io.BytesIO(user.dialog.data))
