"""The issuer and the backups."""
