"""The subtype relation, which also collects constraints on the generics that it may infer."""
