"""Files that nobody reviews line by line, and so are listed but not charged."""

from collections.abc import Mapping

from lcsdiff.git.attributes import SET, UNSET
from lcsdiff.model import FilePair
from lcsdiff.policy.rules import Policy, matches

EXCLUDED = "excluded"
LOCK_FILE = "lock file"
GENERATED = "generated"
VENDORED = "vendored"
BINARY = "binary"
PURE_RENAME = "pure rename"
DELETED = "deleted file"
MERGED = "brought in by a merge"

ATTRIBUTES = ("linguist-generated", "linguist-vendored")

_LOCK_FILES = frozenset(
    b"""Berksfile.lock Brewfile.lock.json Cargo.lock Cartfile.resolved Chart.lock Gemfile.lock
    Gopkg.lock MODULE.bazel.lock Manifest.toml Package.resolved Pipfile.lock Podfile.lock
    .terraform.lock.hcl bun.lock bun.lockb cabal.project.freeze composer.lock conan.lock
    conda-lock.yml cpanfile.snapshot deno.lock devbox.lock flake.lock gems.locked glide.lock go.sum
    go.work.sum gradle.lockfile mix.lock npm-shrinkwrap.json package-lock.json packages.lock.json
    paket.lock pdm.lock pixi.lock pnpm-lock.yaml poetry.lock pubspec.lock pylock.toml rebar.lock
    renv.lock shard.lock stack.yaml.lock uv.lock yarn.lock""".split()
)


def exemption(pair: FilePair, attributes: Mapping[str, str], policy: Policy) -> str | None:
    """The reasons that can be told without reading the file."""
    generated, vendored = map(attributes.get, ATTRIBUTES)
    # As on GitHub, saying that a lock file is not generated puts it back under review.
    is_lock = pair.path.rpartition(b"/")[2] in _LOCK_FILES and generated not in (UNSET, "false")
    is_pure_rename = pair.relation == "renamed" and pair.old.oid == pair.new.oid
    switches = policy.switches
    reasons = {
        EXCLUDED: matches(policy.exclude, pair.path),
        LOCK_FILE: is_lock and "count-lock-files" not in switches,
        GENERATED: generated in (SET, "true") and "count-generated" not in switches,
        VENDORED: vendored in (SET, "true") and "count-vendored" not in switches,
        PURE_RENAME: is_pure_rename and "count-renames" not in switches,
        DELETED: not pair.new.mode and "ignore-deleted-files" in switches,
    }
    return next((reason for reason, holds in reasons.items() if holds), None)
