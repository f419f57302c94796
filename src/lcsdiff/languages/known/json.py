"""JSON."""

from lcsdiff.languages.language import Language


def _validate(data: bytes) -> None:
    """The grammar takes any number of values, and none."""
    import json

    json.loads(data)


LANGUAGE = Language(
    names="JSON jsonc JSON-with-Comments",
    files=".json .jsonc .geojson .webmanifest",
    grammar="tree_sitter_json",
    layout="json",
    validate=_validate,
    validates_in_full=True,
    statements="""
        [(object) (array)] @body @container
        (pair key: (_) @label value: (_) @inner)
    """,
)
