"""A field that holds a seal or a logo."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLabel

from kenshin.base.i18n import _
from kenshin.office.door import Office
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.files import choose_file
from kenshin_desktop.widgets.layout import STRETCH, boxed, row
from kenshin_desktop.work import attempt

_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp")
_PREVIEW = (180, 56)


class PictureField(Field[bytes | None]):
    def __init__(self, key: str, label: str, office: Office, picture: int | None) -> None:
        self._preview = QLabel()
        self._png: bytes | None = None
        self._remover = Button(_("Do not print it"), lambda: self.set(None), "link")
        chooser = Button(_("Choose a picture…"), self._choose)
        super().__init__(key, label, boxed(row(self._preview, chooser, self._remover, STRETCH)))
        self.setFocusProxy(chooser)
        self.or_else(None).set(office.settings.pictures()[picture] if picture else None)

    def set(self, value: bytes | None) -> None:
        self._png, pixmap = value, QPixmap()
        if value and pixmap.loadFromData(value):
            modes = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            self._preview.setPixmap(pixmap.scaled(*_PREVIEW, *modes))
        for widget in (self._preview, self._remover):
            widget.setVisible(value is not None)
        self.changed.emit()

    def _read(self) -> bytes | None:
        return self._png

    def _choose(self) -> None:
        from kenshin.documents.pictures import read_picture

        if path := choose_file(self, self.label, _SUFFIXES):
            attempt(self, lambda: read_picture(path), self.set)
