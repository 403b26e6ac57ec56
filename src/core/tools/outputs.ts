// What several tools' outputs have in common.

export const factorsOutput = {
  flag: 'export',
  help: 'the factors',
  file: 'factors',
  formats: { npz: 'Factors for NumPy', mat: 'Factors for MATLAB' },
};
