"""Bring the catalogues in line with the source: add new texts, drop unused ones, list what lacks Japanese."""

import ast
import io
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from kenshin.base.i18n import LANGUAGES, catalogue

ROOT = Path(__file__).resolve().parents[1]
HEADER = 'msgid ""\nmsgstr ""\n"Language: {code}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'


def texts_in(node: ast.AST) -> Iterator[str]:
    """Babel's extractor misses a text within an f-string."""
    match node:
        case ast.Call(func=ast.Name(id="_" | "N_"), args=[ast.Constant(value=str(text)), *_rest]):
            yield text
    for child in ast.iter_child_nodes(node):
        yield from texts_in(child)


def source_texts() -> dict[str, None]:
    """In the order of the source, which keeps a screen's texts together."""
    paths = sorted(path for top in ("core", "desktop") for path in (ROOT / top).rglob("*.py"))
    return dict.fromkeys(text for path in paths for text in texts_in(ast.parse(path.read_bytes())))


def main() -> None:
    texts = source_texts()
    for code in LANGUAGES:
        known, updated, spelled = catalogue(code), Catalog(), io.BytesIO()
        for text in texts:
            message = updated.add(text, known.get(text, text if code == "en" else ""))
            message.flags.clear()
            if not message.string:
                print(f"{code}: {text}")
        write_po(spelled, updated, width=0, omit_header=True)
        path = ROOT / "i18n" / code / "kenshin.po"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(HEADER.format(code=code).encode() + spelled.getvalue().rstrip() + b"\n")


if __name__ == "__main__":
    main()
