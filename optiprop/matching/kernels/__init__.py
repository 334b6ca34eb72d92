"""The compiled steps of sizing the blade area. They import only `compiled`."""
