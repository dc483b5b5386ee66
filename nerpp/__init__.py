"""NER++: English to Abstract Meaning Representation."""
