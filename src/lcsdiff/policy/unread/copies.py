"""Files that only repeat what another file held first."""

from functools import cached_property

from lcsdiff.policy.unread.survey import Reason, Survey

COPY = "copy"


class Copies:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey

    def by_changes(self, path: str) -> Reason | None:
        # One shared version may be the start of a fork. Two show that it is kept in step.
        if len(originals := self.originals_of(path)) < 2:
            return None
        return Reason(COPY, f"kept in step with {originals[0]}")

    def originals_of(self, path: str) -> list[str]:
        """Who first held each version, if at least half of them were copied."""
        survey = self._survey
        holders = [self._first_holders.get(oid, path) for oid in survey.versions.get(path, ())]
        others = [holder for holder in holders if holder != path]
        return others if path in survey.tree and 2 * len(others) >= len(holders) else []

    @cached_property
    def _first_holders(self) -> dict[str, str]:
        """By blob id. A file that is gone was moved, not copied."""
        survey = self._survey
        claims = sorted(
            (age, len(survey.versions[path]), -len(path), path, oid)
            for path in survey.tree.keys() & survey.versions.keys()
            for oid, age in survey.versions[path].items()
        )
        return {oid: path for *_, path, oid in claims}
