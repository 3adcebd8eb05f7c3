"""Large dead sets, found without a proof that none is larger."""
