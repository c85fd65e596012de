"""The parts that screens are made of. Every text given to them is shown as typed, never as markup."""
