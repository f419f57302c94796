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

_LOCK_FILES = frozenset(
    b"""Berksfile.lock Brewfile.lock.json Cargo.lock Cartfile.resolved Chart.lock Gemfile.lock
    Gopkg.lock JuliaManifest.toml MODULE.bazel.lock Manifest.toml Package.resolved Pipfile.lock
    Podfile.lock Policyfile.lock.json Puppetfile.lock Scarb.lock .pnp.cjs .pnp.data.json .pnp.js
    .pnp.loader.mjs .terraform.lock.hcl buf.lock bun.lock bun.lockb cabal.project.freeze
    composer.lock conan.lock conda-lock.yml cpanfile.snapshot deno.lock devbox.lock devenv.lock
    dub.selections.json esy.lock flake.lock gems.locked glide.lock go.sum go.work.sum
    gradle.lockfile helmfile.lock jsonnetfile.lock.json lake-manifest.json mise.lock mix.lock
    nimble.lock npm-shrinkwrap.json package-lock.json packages.lock.json paket.lock pdm.lock
    pixi.lock pnpm-lock.yaml poetry.lock pubspec.lock pylock.toml rebar.lock renv.lock shard.lock
    spago.lock stack.yaml.lock uv.lock yarn.lock""".split()
)
# Those with a version or an environment in their names; and esy's, which is a folder.
_LOCK_FAMILIES = rb"""(?sx) (?:.*/)? (?: (?:Julia)?Manifest-v[\d.]+\.toml | mise\.[\w-]+\.lock
    | pylock\.[\w-]+\.toml | (?:[\w-]+\.)?esy\.lock/(?:index\.json|(?:opam|overrides)/.+) )"""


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
    if path.rpartition(b"/")[2] in _LOCK_FILES:
        return True
    return (b"lock" in path or b"Manifest" in path) and bool(re.fullmatch(_LOCK_FAMILIES, path))
