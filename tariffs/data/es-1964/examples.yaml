examples:
  seat_600:
    label: Seat 600 in Madrid, with a young and new driver | Seat 600 en Madrid, con conductor joven y novel | Seat 600 em Madrid, com condutor jovem e recém-encartado
    request: '{"category": "1", "risk": {"province": "madrid", "model": "seat_600", "driver_sex": "male", "driver_age": 22, "licence_years": "0.5"}}'
    minimum: 4147.50  # 2765 × 1.50
    maximum: 5262.00  # 3508 × 1.50
    levies: 157.86
  clean_lorry:
    label: Lorry of 7.2 t in Burgos, three years without a claim | Camión de 7,2 t en Burgos, tres años sin siniestro | Camião de 7,2 t em Burgos, três anos sem sinistro
    request: '{"category": "2", "risk": {"province": "burgos", "kind": "truck", "weight_t": "7.2"}, "history": [{}, {}, {}]}'
    minimum: 4996.00  # (4549 + 8 × 212) × 0.80
    maximum: 6345.60  # (5772 + 8 × 270) × 0.80
    levies: 237.96    # 3% of 7932
  summer_sidecar:
    label: Motorcycle with a sidecar in Sevilla, for three months | Motocicleta con sidecar en Sevilla, por tres meses | Motociclo com carro lateral em Sevilha, por três meses
    request: '{"category": "3", "date": "1965-06-01", "until": "1965-08-31", "risk": {"province": "sevilla", "engine_cc": 150, "sidecar": true}}'
    minimum: 469.44  # 978 × 1.20 × 0.40
    maximum: 596.16  # 1242 × 1.20 × 0.40
    levies: 17.88
  road_train:
    label: Lorry with two trailers | Camión con dos remolques | Camião com dois reboques
    request: '{"category": "2", "risk": {"province": "soria", "kind": "truck", "weight_t": 12, "trailers": 2}}'
    reason: referral
