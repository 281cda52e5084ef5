import pytest

from .page import rows


@pytest.fixture
def enumerated(request):
    """A check calls this with what it counted: the bold numbers of its row in docs/claims.md.

    So the page cannot go stale, and a check cannot pass by looping over nothing.
    """
    (row,) = (row for row in rows() if row.check == request.node.name)

    def confirm(*counts):
        assert list(counts) == row.counts, "docs/claims.md gives other counts"
        assert all(counts)

    return confirm
