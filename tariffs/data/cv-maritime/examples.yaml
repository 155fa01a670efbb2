examples:
  ferry:
    label: Ferry of 25 years, 200 passengers and 40 m | Transbordador de 25 años, 200 pasajeros y 40 m | Ferry de 25 anos, 200 passageiros e 40 m
    request: '{"category": "ship", "risk": {"covers": ["passengers"], "age_years": 25, "passengers": 200, "length_m": 40}}'
    minimum: 1214622  # 1172244 + 29307 + 12895 + 176
    maximum: 1214622
  tanker_in_instalments:
    label: Tanker with two claims, in three instalments | Petrolero con dos siniestros, en tres plazos | Petroleiro com dois sinistros, em três prestações
    request: '{"category": "ship", "risk": {"covers": ["cargo", "environment"], "age_years": 20, "gross_tonnage": 2000, "product": "dark", "instalments": 3}, "history": [{"claims": [{}, {"paid": false}, {"cause": "theft"}]}]}'
    minimum: 2886000  # (930000 + 1290000) × 1.30
    maximum: 2972580  # × 1.03
  fraud:
    label: Cargo ship after a fraud | Carguero tras un fraude | Cargueiro após uma fraude
    request: '{"category": "ship", "risk": {"covers": ["cargo"], "age_years": 33, "gross_tonnage": 1500}, "history": [{"claims": [{"cause": "fraud"}]}]}'
    minimum: 2400000  # 800000 × 3
    maximum: 2400000
