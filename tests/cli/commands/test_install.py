import os

import pytest
from sandbox import INSTALL, numbered
from splitting import on_disk

SECOND = ".config/git/config"


def config(repo, *words):
    return repo.run("git", "config", *words).stdout.decode().strip()


def test_install_is_safe_to_repeat_and_uninstall_leaves_no_trace(repo):
    before = (repo.path / ".git/config").read_text()
    assert b"set diff.external = " in repo.run(*INSTALL, "--hook").stdout
    installed = (repo.path / ".git/config").read_text()
    again = repo.run(*INSTALL, "--hook")
    assert again.returncode == 0 and again.stdout.count(b"already") == 4
    assert (repo.path / ".git/config").read_text() == installed
    assert repo.run("lcsdiff", "uninstall").returncode == 0
    assert (repo.path / ".git/config").read_text() == before
    assert not (repo.path / ".git/hooks/pre-commit").exists()
    assert b"nothing to undo" in repo.run("lcsdiff", "uninstall").stdout


def test_what_is_installed_works_without_the_virtual_environment(repo):
    repo.run(*INSTALL, "--hook")
    env = {"PATH": repo.env["PATH"].partition(os.pathsep)[2]}
    repo.stage({"a": numbered(1001)})
    assert repo.git("-c", "lcsdiff.noPrefix", "diff", "--cached", env=env).startswith(
        b"diff --git a a"
    )
    assert b"over max-changed" in repo.run("git", "commit", "-m", "big", env=env).stderr


@pytest.mark.parametrize("obstacle", ["setting", "hook"])
def test_someone_elses_is_kept_without_force_and_put_back_after_it(repo, obstacle):
    hook = repo.path / ".git/hooks/pre-commit"
    if obstacle == "hook":
        repo.write({hook: "#!/bin/sh\ntheirs\n"})
    else:
        repo.git("config", "diff.external", "difft")
        repo.git("config", "--add", "diff.external", "--other")

    def state():
        return config(repo, "--local", "--list"), hook.exists() and hook.read_text()

    before = state()
    done = repo.run(*INSTALL, "--hook")
    assert done.returncode == 2 and b"--force" in done.stderr and state() == before
    for _ in range(2):
        assert repo.run(*INSTALL, "--hook", "--force").returncode == 0
    assert "lcsdiff-driver" in config(repo, "diff.external") and "lcsdiff" in hook.read_text()
    repo.run("lcsdiff", "uninstall")
    assert state() == before


def test_a_favourite_difftool_stays(repo):
    repo.git("config", "--global", "diff.tool", "meld")
    assert b"left diff.tool = meld" in repo.run(*INSTALL).stdout
    assert config(repo, "diff.tool") == "meld"


def test_uninstall_leaves_what_was_changed_since(repo):
    repo.run(*INSTALL, "--hook")
    repo.git("config", "diff.external", "mine")
    hook = repo.path / ".git/hooks/pre-commit"
    hook.write_text(hook.read_text().replace("exec ", "make lint\nexec "))
    repo.run("lcsdiff", "uninstall")
    assert config(repo, "diff.external") == "mine" and "make lint" in hook.read_text()


def test_hooks_path_is_honoured_from_a_subfolder(repo):
    repo.git("config", "core.hooksPath", "my hooks")
    repo.at("sub").run(*INSTALL, "--hook")
    assert (repo.path / "my hooks/pre-commit").exists()


def test_global(folder):
    assert b"add --global" in folder.run(*INSTALL).stderr
    assert b"core.hooksPath" in folder.run(*INSTALL, "--global", "--hook").stderr
    folder.git("config", "--global", "core.hooksPath", "~/hooks")
    assert folder.run(*INSTALL, "--global", "--hook").returncode == 0
    assert "lcsdiff-driver" in config(folder, "diff.external")
    assert (folder.path / "../home/hooks/pre-commit").exists()
    folder.run("lcsdiff", "uninstall", "--global")
    assert config(folder, "--global", "--list") == "core.hookspath=~/hooks"


@pytest.fixture
def two_files(folder):
    """Git reads both of the user's files, and `git config --global` only the first."""
    del folder.env["GIT_CONFIG_GLOBAL"]
    folder.at("../home").write({".gitconfig": "[user]\n\tname = x\n", SECOND: ""})
    return folder


@pytest.mark.parametrize(
    "theirs", ["[diff]\n\texternal = difft\n", "[core]\n\tpager = delta\n", "[pager]\n\tlog\n"]
)
@pytest.mark.parametrize("file", [SECOND, "included"])
def test_a_setting_in_any_file_is_seen_and_stays(two_files, theirs, file):
    home = two_files.at("../home").write(
        {SECOND: "[include]\n\tpath = ~/included\n"} | {file: theirs}
    )
    before, install = on_disk(home.path), (*INSTALL, "--global", "--pager")
    done = two_files.run(*install)
    assert done.returncode == 2 and file in done.stderr.decode() and on_disk(home.path) == before
    assert two_files.run(*install, "--force").returncode == 0
    assert all("lcsdiff" in config(two_files, key) for key in ("diff.external", "pager.log"))
    assert two_files.run(*install).returncode == 0
    two_files.run("lcsdiff", "uninstall", "--global")
    assert on_disk(home.path) == before


def test_a_file_that_is_included_for_some_repositories(two_files):
    home = two_files.at("../home").write({"work": "[diff]\n\texternal = difft\n"})
    home.write({SECOND: '[includeIf "gitdir:~/at-work/"]\n\tpath = ../../work\n'})
    install = *INSTALL, "--global"
    assert b"difft in " in two_files.run(*install).stderr
    assert two_files.run(*install, "--force").returncode == 0
    (home.path / ".gitconfig").replace(home.path / "work")
    assert b"unset diff.external" in two_files.run("lcsdiff", "uninstall", "--global").stdout
    assert "lcsdiff" not in (home.path / "work").read_text()


def test_a_file_that_a_repository_includes_on_one_branch(repo):
    repo.write({".git/release": "[diff]\n\texternal = difft\n"})
    repo.git("config", "includeIf.onbranch:release.path", "release")
    done = repo.run(*INSTALL)
    assert done.returncode == 2 and b"difft in " in done.stderr


@pytest.mark.parametrize("section", ["diff", "merge"])
def test_a_tool_and_hooks_that_are_chosen_for_some_repositories(two_files, section):
    home = two_files.at("../home")
    home.write({"work": f"[{section}]\n\ttool = meld\n[core]\n\thooksPath = ~/at-work/hooks\n"})
    include = '[includeIf "gitdir:~/at-work/"]\n\tpath = work\n'
    home.write({".gitconfig": f"[core]\n\thooksPath = ~/hooks\n{include}"})
    said = two_files.run(*INSTALL, "--global", "--hook").stdout.decode()
    assert f"left {section}.tool = meld" in said and not config(two_files, "diff.tool")
    assert f"but for those that read {home.path.resolve().as_posix()}/work" in said


def test_a_global_hook_goes_only_with_its_own_record(repo):
    repo.git("config", "--global", "core.hooksPath", "~/hooks")
    home = repo.at("../home").write({".gitconfig.lock": "", "hooks/pre-commit": "theirs\n"})
    install = *INSTALL, "--hook-only", "--force"
    before = on_disk(home.path)
    assert repo.run(*install, "--global").returncode == 2 and on_disk(home.path) == before
    home.write({".gitconfig.lock": None}).run(*install, "--global")
    repo.run(*install)
    repo.run("lcsdiff", "uninstall")
    assert "lcsdiff" in (home.path / "hooks/pre-commit").read_text()


def test_ours_is_found_in_the_second_file(two_files):
    theirs = "[core]\n\thooksPath = ~/hooks\n[diff]\n\texternal = difft\n"
    home = two_files.at("../home").write({".gitconfig": None, SECOND: theirs})
    install = *INSTALL, "--global", "--hook"
    assert two_files.run(*install, "--force").returncode == 0
    home.write({".gitconfig": "[user]\n\tname = x\n"})
    assert two_files.run(*install).stdout.count(b"already") == 4
    two_files.run("lcsdiff", "uninstall", "--global")
    assert (home.path / SECOND).read_text() == theirs and not list(home.path.glob("hooks/*"))


def test_a_key_with_no_value_stays_true(repo):
    with (repo.path / ".git/config").open("a") as file:
        file.write("[pager]\n\tlog\n")
    repo.at("sub").run(*INSTALL, "--pager", "--force")
    assert b"restored pager.log" in repo.at("sub").run("lcsdiff", "uninstall").stdout
    assert config(repo, "--type=bool", "pager.log") == "true"


def test_force_says_what_becomes_of_delta(repo):
    repo.git("config", "--global", "core.pager", "delta")
    install = *INSTALL, "--global", "--pager"
    assert b"--force leaves it for other commands" in repo.run(*install).stderr
    assert b"left core.pager = delta for other commands" in repo.run(*install, "--force").stdout
    assert config(repo, "core.pager") == "delta"


def test_a_work_trees_own_setting_is_seen(repo):
    repo.git("config", "extensions.worktreeConfig", "true")
    repo.git("config", "--worktree", "diff.external", "difft")
    assert b"config.worktree, so nothing" in repo.run(*INSTALL).stderr
    assert b"config.worktree wins" in repo.run(*INSTALL, "--force").stdout


def test_each_hook_that_was_written_is_taken_back(repo):
    repo.hook("pre-commit", "theirs").run(*INSTALL, "--hook-only", "--force")
    repo.git("config", "core.hooksPath", "elsewhere")
    repo.run(*INSTALL, "--hook-only")
    repo.run("lcsdiff", "uninstall")
    assert "theirs" in (repo.path / ".git/hooks/pre-commit").read_text()
    assert not list(repo.path.glob("elsewhere/*"))


def test_an_edited_hook_is_the_users(repo):
    repo.run(*INSTALL, "--hook")
    hook = repo.path / ".git/hooks/pre-commit"
    hook.write_text(hook.read_text().replace(" check\n", " check --max-changed 9\n"))
    assert repo.run(*INSTALL, "--hook").returncode == 2
    assert b"left the hook" in repo.run("lcsdiff", "uninstall").stdout
    assert "--max-changed 9" in hook.read_text()


def test_the_hook_is_found_after_pre_commit_or_the_user_moved_things(repo):
    repo.run(*INSTALL, "--hook")
    repo.run("pre-commit", "install")
    repo.git("config", "core.hooksPath", "elsewhere")
    assert b"removed the hook" in repo.run("lcsdiff", "uninstall").stdout
    assert not (repo.path / ".git/hooks/pre-commit.legacy").exists()


def test_a_hook_that_names_an_exe_is_ours(repo):
    repo.run(*INSTALL, "--hook-only")
    hook = repo.path / ".git/hooks/pre-commit"
    hook.write_bytes(hook.read_bytes().replace(b"lcsdiff check", b"lcsdiff.exe check"))
    assert b"removed the hook" in repo.run("lcsdiff", "uninstall").stdout


def test_a_shared_folder_of_hooks(repo):
    repo.git("config", "--global", "core.hooksPath", "~/hooks")
    assert b"all your repositories" in repo.run(*INSTALL, "--hook").stdout
    assert b"nothing to undo" in repo.at("../other").init().run("lcsdiff", "uninstall").stdout


def test_a_hook_that_cannot_be_written_changes_nothing(repo):
    repo.write({"a file": ""}).git("config", "core.hooksPath", "a file")
    assert b"check core.hooksPath" in repo.run(*INSTALL, "--hook").stderr
    assert config(repo, "diff.external") == ""


def test_hook_only(repo):
    repo.git("config", "diff.external", "theirs")
    assert repo.run(*INSTALL, "--hook-only").returncode == 0
    assert (config(repo, "diff.external"), config(repo, "diff.tool")) == ("theirs", "")
    assert repo.stage({"a": numbered(1001)}).run("git", "commit", "-m", "x").returncode == 1


@pytest.mark.parametrize("hooks", [".git/hooks", "tracked hooks"])
def test_uninstall_in_a_copy_leaves_the_original_alone(repo, hooks):
    if hooks != ".git/hooks":
        repo.git("config", "core.hooksPath", hooks)
    repo.run(*INSTALL, "--hook")
    repo.run("cp", "-a", ".", "../copy")
    repo.at("../copy").run("lcsdiff", "uninstall")
    assert (repo.path / hooks / "pre-commit").exists()
    assert not (repo.path / "../copy" / hooks / "pre-commit").exists()


def test_a_tool_that_git_takes_from_merge_tool_stays(repo):
    repo.git("config", "merge.tool", "meld")
    assert b"left merge.tool = meld" in repo.run(*INSTALL).stdout
    assert config(repo, "diff.tool") == ""
