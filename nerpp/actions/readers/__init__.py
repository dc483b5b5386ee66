"""The readers behind VALUE and DATE. Each finds one family of values in a sentence."""
