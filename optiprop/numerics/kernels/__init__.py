"""The compiled steps of those searches. They import only `compiled`."""
