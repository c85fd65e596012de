"""Small modules that every layer uses: money, dates, texts and problems."""
