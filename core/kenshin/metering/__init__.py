"""From readings and half hours to the usage of a period."""
