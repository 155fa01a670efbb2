examples:
  small_car:
    label: Private car of 800 kg | Particular de 800 kg | Particular de 800 kg
    request: '{"category": "private", "risk": {"weight_kg": 800}}'
    minimum: 5.5
    maximum: 5.5
  fuel_lorry:
    label: Fuel lorry of 14.2 t with one paid claim | Camión de combustible de 14,2 t con un siniestro indemnizado | Camião de combustível de 14,2 t com um sinistro indemnizado
    request: '{"category": "cargo", "risk": {"capacity_t": "14.2", "hazardous": true}, "history": [{"claims": [{"paid": true}, {"paid": false}]}]}'
    minimum: 44.55  # (18 + 3 × 0.75) × 2 × 1.10
    maximum: 44.55
  school_bus:
    label: Urban school bus that tows | Autobús escolar urbano que remolca | Autocarro escolar urbano com reboque
    request: '{"category": "bus", "risk": {"route": "urban", "restricted_service": true, "tows": true}}'
    minimum: 13.68  # 19 × 0.60 × 1.20
    maximum: 13.68
  high_claims:
    label: Motorcycle with six paid claims | Motocicleta con seis siniestros indemnizados | Motociclo com seis sinistros indemnizados
    request: '{"category": "motorcycle", "history": [{"claims": [{}, {}, {}, {}, {}, {}]}]}'
    reason: referral
