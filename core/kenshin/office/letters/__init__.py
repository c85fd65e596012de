"""Papers that customers ask for, or are sent now and then. Nothing here changes the ledger."""
