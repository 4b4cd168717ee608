package semicomp.family;

/**
 * One set of parameters.
 *
 * @param values as {@link Layout} describes them
 * @param resolution how many times the usual number of quadrature nodes they need
 */
public record FamilyPoint(double[] values, int resolution) {}
