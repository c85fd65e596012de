"""Bring the catalogues in line with the source: add new texts, drop unused ones, list what lacks Japanese."""

import io
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

from kenshin.base.i18n import LANGUAGES, catalogue

ROOT = Path(__file__).resolve().parents[1]
HEADER = 'msgid ""\nmsgstr ""\n"Language: {code}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'


def source_texts() -> dict[str, None]:
    """In the order of the source, which keeps a screen's texts together."""
    found = (extract_from_dir(ROOT / top, keywords={"_": None, "N_": None}) for top in ("core", "desktop"))
    return dict.fromkeys(str(text) for each in found for _file, _line, text, *_rest in each)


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
