"""Do an evening's prices agree with each other? `run.check_prices` answers, without a pricing model."""
