"""Links within the site."""

from tools import links


def test_no_link_is_dead(site):
    assert links.dead(site) == []
