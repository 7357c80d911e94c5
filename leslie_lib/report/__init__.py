"""What ``leslie analyze`` says about a model. Nothing here is public but the JSON.

`births` applies ``--births``, and `summary` computes every quantity under its JSON key. `sections`
puts those into words, which `text` lays out for a terminal, and `page` as HTML with the `figures`.
"""
