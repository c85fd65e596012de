"""Where both frozen programs start. Each knows by its file name which one it is."""

import sys
from pathlib import Path

from kenshin.formats.tables.workbook_process import serve_if_asked

serve_if_asked()

if sys.argv[1:2] == ["--tour"]:
    from tour import main
elif Path(sys.executable).stem == "kenshin-window":
    from kenshin_desktop.launch import main
else:
    from kenshin.cli import main

main()
