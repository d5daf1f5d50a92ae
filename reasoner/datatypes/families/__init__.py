"""The datatypes, a module for each `catalogue.Family`. `numerals` and `calendar` serve them."""
