"""An invented market, labelled as such. docs/authority/supervision.md says how it is made."""
