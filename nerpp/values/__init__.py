"""Numbers, quantities and dates, read from the words that spell them."""
