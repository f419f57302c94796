import signal

import pytest
from sandbox import Repo, isolated_env

pytest.register_assert_rewrite("checking", "oracle", "policies", "systems")
pytest_plugins = ["running"]

# A background job ignores Ctrl-C, and so would all that it starts. A handler is not inherited.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, lambda *_: None)


@pytest.fixture
def folder(tmp_path):
    """A plain folder, outside any repository."""
    (tmp_path / "home").mkdir()
    return Repo(tmp_path / "work", isolated_env(tmp_path / "home"))


@pytest.fixture
def repo(folder):
    return folder.init()
