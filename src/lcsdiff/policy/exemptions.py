"""Files that nobody reviews line by line, and so are listed but not charged."""

import re
from collections.abc import Mapping

from lcsdiff.git.attributes import SET, UNSET
from lcsdiff.model import FilePair
from lcsdiff.policy import attributes as names
from lcsdiff.policy.patterns import matches
from lcsdiff.policy.rules import Policy

EXCLUDED = "excluded"
LOCK_FILE = "lock file"
GENERATED = "generated"
VENDORED = "vendored"
BINARY = "binary"
PURE_RENAME = "pure rename"
DELETED = "deleted file"
MERGED = "brought in by a merge"

_LOCK_SUFFIXES = (b".lock", b".lockb", b".lockfile", b".lock.json", b".lock.yaml", b".lock.hcl")
_LOCK_FILES = frozenset(
    b"""Cartfile.resolved JuliaManifest.toml Manifest.toml Package.resolved .pnp.cjs .pnp.data.json
    .pnp.js .pnp.loader.mjs cabal.project.freeze conda-lock.yml cpanfile.snapshot
    devcontainer-lock.json dub.selections.json gems.locked go.sum go.work.sum lake-manifest.json
    npm-shrinkwrap.json package-lock.json pnpm-lock.yaml pylock.toml""".split()
)
# Those with a version or an environment in their names; and esy's, which is a folder.
_LOCK_FAMILIES = rb"""(?sx) (?:.*/)? (?: (?:Julia)?Manifest-v[\d.]+\.toml | pylock\.[\w-]+\.toml
    | [\w-]+\.conda-lock\.yml | (?:[\w-]+\.)?esy\.lock/(?:index\.json|(?:opam|overrides)/.+) )"""


def exemption(pair: FilePair, attributes: Mapping[str, str], policy: Policy) -> str | None:
    """The reasons that can be told without reading the file."""
    if reason := exemption_of_path(pair.path, attributes, policy):
        return reason
    if pair.relation == "renamed" and pair.old.oid == pair.new.oid:
        return None if "count-renames" in policy.switches else PURE_RENAME
    return DELETED if not pair.new.mode and "ignore-deleted-files" in policy.switches else None


def exemption_of_path(path: bytes, attributes: Mapping[str, str], policy: Policy) -> str | None:
    generated, vendored = attributes.get(names.GENERATED), attributes.get(names.VENDORED)
    # As on GitHub, saying that a lock file is not generated puts it back under review.
    is_lock = _is_lock_file(path) and generated not in (UNSET, "=false")
    switches = policy.switches
    reasons = {
        EXCLUDED: matches(policy.exclude, path),
        LOCK_FILE: is_lock and "count-lock-files" not in switches,
        GENERATED: generated in (SET, "=true") and "count-generated" not in switches,
        VENDORED: vendored in (SET, "=true") and "count-vendored" not in switches,
    }
    return next((reason for reason, holds in reasons.items() if holds), None)


def _is_lock_file(path: bytes) -> bool:
    if path.endswith(_LOCK_SUFFIXES) or path.rpartition(b"/")[2] in _LOCK_FILES:
        return True
    return (b"lock" in path or b"Manifest" in path) and bool(re.fullmatch(_LOCK_FAMILIES, path))
