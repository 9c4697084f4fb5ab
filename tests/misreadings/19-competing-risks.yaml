format: 1
id: aar
# The data are those of Aarset (1987).
data: {aarset: [0.1, 0.2, 1, 1, 1, 1, 1, 2, 3, 6, 7, 11, 12, 18, 18, 18, 18, 18, 21, 32, 36, 40, 45, 46, 47, 50, 55, 60, 63, 63, 67, 67, 67, 67, 72, 75, 79, 82, 82, 83, 84, 84, 84, 85, 85, 85, 85, 85, 86, 86]}
families:
  cr:
    parameters: {c: positive, s: positive, d: positive, u: positive}
    survival: exp(-(x/s)**c - (x/u)**d)
tables:
  - number: 1
    data: aarset
    fits:
      - {id: AddW, family: cr, estimates: {c: 0.7025, s: 61.66, d: 82.33, u: 84.91}, printed: {loglik: -206.096, aic: 420.193}}
