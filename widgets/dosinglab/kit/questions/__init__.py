"""Questions and coding exercises that check themselves."""
