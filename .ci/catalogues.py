"""Bring the catalogue in line with the source: add new texts, drop unused ones, list what lacks Japanese."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
JAPANESE = ROOT / "i18n" / "ja" / "LC_MESSAGES" / "kenshin.po"
HEADER = b'msgid ""\nmsgstr ""\n"Language: ja\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'


def main() -> None:
    with JAPANESE.open("rb") as file:
        known, updated = read_po(file), Catalog()
    for top in ("core", "desktop"):
        for _file, _line, text, *_notes in extract_from_dir(ROOT / top, keywords={"_": None, "N_": None}):
            updated.add(text, known[text].string if text in known else "").flags.clear()
    print(*(message.id for message in updated if not message.string), sep="\n")
    with JAPANESE.open("wb") as file:
        file.write(HEADER)
        write_po(file, updated, width=0, omit_header=True, sort_output=True)


if __name__ == "__main__":
    main()
