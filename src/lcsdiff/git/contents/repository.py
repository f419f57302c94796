"""Contents from a repository: what git itself would compare."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from lcsdiff.errors import LcsdiffError
from lcsdiff.git import ahead
from lcsdiff.git.attributes import SET, UNSET, Attributes
from lcsdiff.git.config import Config
from lcsdiff.git.contents import clean
from lcsdiff.git.contents.objects import Objects
from lcsdiff.git.contents.plain_files import Files, read_file
from lcsdiff.git.process import GitError, GitMissingError, first_complaint, git_words, run_git
from lcsdiff.model import SUBMODULE, Blob, HeadingRule, Traits, Version
from lcsdiff.programs import shell
from lcsdiff.text import from_os, to_os

if TYPE_CHECKING:
    from lcsdiff.git.contents.snapshots import Snapshot

_ATTRIBUTES = ("diff", "encoding", "whitespace", "linguist-language", *clean.ATTRIBUTES)
_DEFAULT_DRIVER = "default"


class Repository(Files):
    def __init__(
        self,
        config: Config,
        abbrev: int | None = None,
        *,
        decode: bool = False,
        submodule_options: Sequence[str] = (),
    ) -> None:
        """With `decode`, follow the `encoding` attribute."""
        super().__init__(abbrev)
        self.config = config
        self._decode = decode
        self._submodule_options = submodule_options
        lines = from_os(run_git(*ahead.LAYOUT)).split("\n")[:-1]
        self.hash_name, self.git_dir, objects, *rest = lines
        self.has_work_tree = rest[0] not in ("true", "false")
        self.top = os.path.join(to_os(rest.pop(0)), b"") if self.has_work_tree else b""
        is_bare = rest[0] == "true"
        has_replacements = len(rest) > 1 or "GIT_REPLACE_REF_BASE" in os.environ
        self._objects_folder = objects
        self.objects = Objects(None if has_replacements or self.hash_name != "sha1" else objects)
        # To answer about a path, git expands a sparse index, and writes its trees as it does so.
        self.index_env: Mapping[str, str] = os.environ
        if config.flag("index.sparse"):
            from lcsdiff.git.contents.scratch import quarantine

            self.index_env = quarantine(objects)
        self._staged = Objects(None, self.index_env)
        top = self.top if self.has_work_tree or is_bare else None
        self.attributes = Attributes(_ATTRIBUTES, top, self.index_env)

    @cached_property
    def checkout(self) -> bytes | None:
        """The top of the files on disk. Given GIT_DIR alone, as the hooks of a linked work tree
        are, git takes any folder that it is run in for the top."""
        if not self.has_work_tree:
            return None
        if "GIT_DIR" in os.environ and "GIT_WORK_TREE" not in os.environ:
            marker = to_os(self.git_dir)
            with suppress(OSError), open(marker + b"/gitdir", "rb") as file:
                marker = os.path.join(marker, file.read().removesuffix(b"\n"))
            if os.path.basename(marker) == b".git" and "core.worktree" not in self.config:
                return os.path.dirname(marker) + b"/"
        return self.top

    def warm_up(self, *paths: bytes) -> None:
        for path in paths:
            self.attributes.ask_ahead(path)
        self._shorten("1" * len(self.null_id))

    def committed(self, commit: str | None) -> "Snapshot":
        from lcsdiff.git.contents.snapshots import Committed

        return Committed(self.objects, commit)

    def staged(self, names: Sequence[bytes]) -> "Snapshot":
        from lcsdiff.git.contents.snapshots import Staged

        return Staged(self.objects, self.index_env, names)

    def prefetch(self, versions: Iterable[Version]) -> None:
        """In a partial clone, fetch what is missing in one go, not blob by blob."""
        if remote := self.config.promisor():
            blobs = {side.oid for side in versions if side.oid and side.mode != SUBMODULE}
            self.objects.prefetch(remote, blobs)

    def read(self, version: Version, *, textconv: bool) -> Blob:
        if not version.mode:
            return Blob()
        if version.mode == SUBMODULE:
            from lcsdiff.git.contents.submodules import describe_submodule

            return Blob(describe_submodule(version, self._submodule_options))
        attributes = self.attributes.of(version.path) if version.is_regular else {}
        version, data = self._find(version, attributes)
        if not version.is_regular:
            return Blob(data)
        converted = self._textconv(version, _driver(attributes)) if textconv else None
        return Blob(data, self.traits(attributes), converted)

    def object_id(self, version: Version, blob: Blob, *, full: bool) -> str:
        if version.mode == SUBMODULE:
            version = version._replace(oid=blob.data.split()[-1][: len(self.null_id)].decode())
        return super().object_id(version, blob, full=full)

    def traits(self, attributes: dict[str, str]) -> Traits:
        encoding = attributes.get("encoding", "") if self._decode else ""
        whitespace, driver = attributes.get("whitespace", ""), _driver(attributes)
        language = attributes.get("linguist-language", "")
        if driver in (SET, UNSET):
            return Traits(driver == UNSET, encoding, whitespace=whitespace, language=language)
        config, key = self.config, f"diff.{driver}"
        by_content = config.get(f"{key}.binary", "auto").lower() == "auto"
        extended, basic = config.get(f"{key}.xfuncname"), config.get(f"{key}.funcname")
        heading = HeadingRule()
        if driver != _DEFAULT_DRIVER or extended or basic:
            heading = HeadingRule(driver, to_os(extended or basic or ""), not extended)
        binary = None if by_content else config.flag(f"{key}.binary")
        words = config.get(f"{key}.wordregex", "")
        return Traits(binary, encoding, heading, words, whitespace, language)

    def _find(self, version: Version, attributes: dict[str, str]) -> tuple[Version, bytes]:
        """The content, and the version without its id if that content came from its file."""
        if not version.oid:
            return version, self._cleaned(version, attributes)
        if (data := self.objects.read_directly(version.oid)) is not None:
            return version, data
        # Git also names what it never stored: a renamed work-tree file, or a merge done again.
        if version.file:
            with suppress(OSError, LcsdiffError):
                if self.id_of(saved := self._cleaned(version, attributes)) == version.oid:
                    return version._replace(oid=""), saved
        return version, self.objects.read(version.oid)

    def _cleaned(self, version: Version, attributes: dict[str, str]) -> bytes:
        if not version.is_regular:
            return read_file(version)
        return clean.clean(
            read_file(version),
            self.top + version.path,
            attributes,
            self.config,
            lambda: self._staged.look_up(b":0:" + version.path),
            self._through_git,
        )

    def _through_git(self, data: bytes, path: bytes) -> bytes:
        """Git gives the cleaned content only by storing it; and it would touch a copy that the
        repository has, so it is first asked for the id alone."""
        words = ("-c", "core.safecrlf=false", "-c", "core.looseCompression=0", "hash-object")
        oid = run_git(*words, "--stdin", b"--path=" + path, feed=data).strip()
        if oid.decode() == self.id_of(data):
            return data
        if (stored := self.objects.read_directly(oid.decode())) is not None:
            return stored
        from lcsdiff.git.contents.scratch import scratch_objects

        with scratch_objects(self._objects_folder) as env:
            oid = run_git(*words, "-w", "--stdin", b"--path=" + path, feed=data, env=env).strip()
            return run_git("--no-replace-objects", "cat-file", "blob", oid, env=env)

    def _textconv(self, version: Version, driver: str) -> bytes | None:
        """The command comes from the user's config; a repository's files can only name it."""
        if not (command := self.config.get(f"diff.{driver}.textconv")):
            return None
        if version.oid:
            no_cache = f"diff.{driver}.cachetextconv=false"  # the cache is in the repository
            path = b"--path=" + version.path
            return run_git("-c", no_cache, "cat-file", "--textconv", path, version.oid)
        file = version.file  # as git would give it: from the top, where the command runs
        if self.top and not os.path.isabs(file):
            file = os.path.relpath(file, self.top)
        import subprocess

        done = subprocess.run(
            shell(command, from_os(b"./" + file if file[:1] == b"-" else file)),
            cwd=self.top or None,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        if done.returncode:
            complaint = first_complaint(done.stderr, done.returncode)
            raise LcsdiffError(f"diff.{driver}.textconv failed: {complaint}; try --no-textconv")
        return done.stdout

    def _shorten(self, oid: str) -> str:
        if oid == self.null_id:
            return oid[: self._id_length]
        return self.objects.abbreviate(oid, self._id_length)

    @cached_property
    def _id_length(self) -> int:
        """Git's choice follows core.abbrev and the number of objects."""
        return self._abbrev or len(git_words("rev-parse", "--short", self.null_id)[0])


def repository_or_files(config: Config, abbrev: int | None, *, decode: bool) -> Files:
    """`git diff --no-index` works anywhere, and so does a patch."""
    try:
        return Repository(config, abbrev, decode=decode)
    except (GitError, GitMissingError):
        return Files(abbrev)


def _driver(attributes: dict[str, str]) -> str:
    return attributes.get("diff", _DEFAULT_DRIVER)
