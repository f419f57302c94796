import pytest
from sandbox import Repo, isolated_env

pytest.register_assert_rewrite("checking", "oracle", "policies", "systems")
pytest_plugins = ["running"]


@pytest.fixture
def folder(tmp_path):
    """A plain folder, outside any repository."""
    (tmp_path / "home").mkdir()
    return Repo(tmp_path / "work", isolated_env(tmp_path / "home"))


@pytest.fixture
def repo(folder):
    return folder.init()
