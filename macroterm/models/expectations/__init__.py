"""Forward rates, less their mean past error."""
