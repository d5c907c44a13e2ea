"""The links that follow from the repository's address."""

import pytest
from sphinx.errors import ConfigError

from bookkit.site.repository import Repository, web_address

HUB = "https://hub.example.org"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("https://github.com/owner/name.git", "https://github.com/owner/name"),
        ("http://www.GitHub.com/owner/name/tree/main/", "https://github.com/owner/name"),
        ("git@github.com:owner/name.git", "https://github.com/owner/name"),
        ("ssh://git@gitlab.com:22/a/b/name.git", "https://gitlab.com/a/b/name"),
        ("https://gitlab.com/a/b/name/-/tree/main", "https://gitlab.com/a/b/name"),
        ("https://git.example.org/name.git/", "https://git.example.org/name.git"),
    ],
)
def test_the_forms_of_an_address(given, expected):
    assert web_address(given) == expected


@pytest.mark.parametrize(
    "given", ["owner/name", "https://github.com", "https://me:x@example.org/a"]
)
def test_what_is_no_address_is_refused(given):
    with pytest.raises(ConfigError, match="repository.url in _config.yml"):
        web_address(given)


def test_github():
    repository = Repository("https://github.com/owner/name", "term/2")
    assert repository.launchers("book/a.ipynb") == {
        "Binder": "https://mybinder.org/v2/gh/owner/name/term%2F2?urlpath=lab/tree/book/a.ipynb",
        "Colab": "https://colab.research.google.com/github/owner/name/blob/term/2/book/a.ipynb",
    }
    assert repository.colab_step.endswith(" git+https://github.com/owner/name@term/2")


def test_a_gitlab_subgroup():
    repository = Repository("https://gitlab.com/a/b/name", hub=HUB)
    assert repository.launchers("a.ipynb") == {
        "Binder": "https://mybinder.org/v2/gl/a%2Fb%2Fname/main?urlpath=lab/tree/a.ipynb",
        "JupyterHub": f"{HUB}/hub/user-redirect/git-pull?repo=https%3A//gitlab.com/a/b/name"
        "&branch=main&urlpath=lab/tree/name/a.ipynb",
    }
    assert repository.issues == "https://gitlab.com/a/b/name/-/issues/new"


def test_another_host_launches_only_on_services_that_are_named():
    url = "https://git.example.org/name"
    assert Repository(url).launchers("a.ipynb") == {}
    assert Repository(url).issues is None
    assert Repository(url, binder=HUB).launchers("a.ipynb") == {
        "Binder": f"{HUB}/v2/git/https%3A%2F%2Fgit.example.org%2Fname/main?urlpath=lab/tree/a.ipynb"
    }
