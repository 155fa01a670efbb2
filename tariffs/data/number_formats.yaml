# How numbers are written where a jurisdiction has not said. A decree.yaml may change these under `number_formats`.
party:
  ignore_leading_zeros: yes
  alike: O0 I1
  placeholders: &none >-
    S/N, N/A, N/D, 0, EN TRÁMITE, TRÁMITE, EN TRAMITACIÓN, PENDIENTE, POR ASIGNAR, SIN NÚMERO, SIN MATRÍCULA, SIN PLACA,
    SIN PLACAS, S/P, S/M, NO TIENE, NO APLICA, NINGUNO, NINGUNA, NUEVO, DESCONOCIDO, EM TRÂMITE, EM TRAMITAÇÃO, EM CURSO,
    PENDENTE, SEM NÚMERO, SEM MATRÍCULA, NÃO TEM, POR ATRIBUIR, DESCONHECIDO, PENDING, NONE, NO PLATE, UNKNOWN, TBA, TBD,
    EN COURS, EN ATTENTE, SANS NUMÉRO, SANS PLAQUE, NON IMMATRICULÉ, À ATTRIBUER, NÉANT, AUCUN, AUCUNE, INCONNU,
    NO CONSTA, SIN DATOS, ILEGIBLE, SIN BASTIDOR, SIN CHASIS, NÃO CONSTA, SEM DADOS, ILEGÍVEL, SEM CHASSIS, ILLEGIBLE, ILLISIBLE
plate:
  alike: O0 I1
  placeholders: *none
chassis:
  prefixes: VIN
  alike: O0 I1
  shortest: 3
  placeholders: *none
ship_number:
  prefixes: IMO, OMI, No, N, Nr, Num, Number, Número
  ignore_leading_zeros: yes
  alike: O0 I1
  placeholders: *none
