package covey.room;

import covey.geometry.Scalars;

/** The exact distance from each point of a grid to the nearest marked one (Felzenszwalb and Huttenlocher, 2012). */
final class DistanceTransform {
    /** Farther than any grid is long. */
    private static final char NONE = 20_000;

    interface Marks {
        boolean at(int column, int row);
    }

    private DistanceTransform() {}

    /** Row by row, in this many steps to a cell, and no more than fits. */
    static char[] of(int columns, int rows, int stepsPerCell, Marks marks) {
        char[] grid = new char[columns * rows];
        for (int at = 0; at < grid.length; at++) {
            grid[at] = marks.at(at % columns, at / columns) ? 0 : at < columns ? NONE : (char) (grid[at - columns] + 1);
        }
        for (int at = grid.length - columns - 1; at >= 0; at--) {
            grid[at] = (char) Math.min(grid[at], grid[at + columns] + 1);
        }
        double[] squares = new double[columns];
        int[] lowest = new int[columns];
        double[] from = new double[columns];
        for (int first = 0; first < grid.length; first += columns) {
            // Each column gives a parabola. These are the ones that are lowest somewhere, and from where on.
            int last = -1;
            for (int column = 0; column < columns; column++) {
                squares[column] = Scalars.square(grid[first + column]);
                double crossing = Double.NEGATIVE_INFINITY;
                for (; last >= 0; last--) {
                    int other = lowest[last];
                    crossing = (squares[column] - squares[other]) / (2.0 * (column - other)) + (column + other) / 2.0;
                    if (crossing > from[last]) {
                        break;
                    }
                }
                lowest[++last] = column;
                from[last] = crossing;
            }
            for (int column = columns - 1; column >= 0; column--) {
                while (from[last] > column) {
                    last--;
                }
                double cells = Math.sqrt(squares[lowest[last]] + Scalars.square(column - lowest[last]));
                grid[first + column] = (char) Math.min(Character.MAX_VALUE, Math.round(stepsPerCell * cells));
            }
        }
        return grid;
    }
}
