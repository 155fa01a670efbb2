"""An invented market, labelled as such. docs/supervision.md says how it is made."""
