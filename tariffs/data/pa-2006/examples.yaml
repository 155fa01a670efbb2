examples:
  ministry:
    label: Building and contents, with extended cover | Edificio y contenido, con extensión de cubierta | Edifício e recheio, com extensão de cobertura
    request: '{"category": "fire", "risk": {"building_sum": 500000, "contents_sum": 80000, "perils": ["fire", "extended"]}}'
    minimum: 530.00  # 250 + 200 + 40 + 40
    maximum: 530.00
  small_machine:
    label: Heavy equipment at the minimum premium | Equipo pesado con prima mínima | Equipamento pesado com prémio mínimo
    request: '{"category": "heavy_equipment", "risk": {"sum_insured": 10000}}'
    minimum: 50.00
    maximum: 50.00
  police_life:
    label: A hundred police officers, with the cancer benefit | Cien policías, con beneficio de cáncer | Cem polícias, com benefício por cancro
    request: '{"category": "group_life", "risk": {"people": 100, "sum_insured": 25000, "occupation": "hazardous", "cancer": true}}'
    minimum: 1100.00  # 2500 × 0.40 + 2000 × 0.05
    maximum: 1100.00
  carried_loss:
    label: Car after a year at 90% and a year without claims | Automóvil tras un año al 90 % y otro sin siniestros | Automóvel após um ano a 90% e outro sem sinistros
    request: '{"category": "motor_private", "history": [{"premium": 1000, "claims": [{"amount": 900}]}, {"premium": 1000}]}'
    minimum: 64.72  # 76.14 less 15%, for the 15 points carried
    maximum: 64.72
  old_boat:
    label: Vessel of 21 years | Embarcación de 21 años | Embarcação de 21 anos
    request: '{"category": "hull", "risk": {"sum_insured": 90000, "age_years": 21, "material": "steel"}}'
    reason: referral
