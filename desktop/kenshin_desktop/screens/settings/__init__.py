"""設定: the office and its book."""
