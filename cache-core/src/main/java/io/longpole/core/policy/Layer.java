package io.longpole.core.policy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A fully connected layer of a neural network, trained with Adam.
 *
 * <p>Training jitters the weights, and jitter between two forecasts would decide between their queries. So forecasts use
 * a running average of the weights. There is one row for each input and a last one for the bias; the inner loops run
 * along a row, which lets the compiler vectorise them.
 */
final class Layer {
    private static final float LEARNING_RATE = 0.003f;
    private static final float MOMENTUM_RATE = 0.1f;
    private static final float VARIANCE_RATE = 0.005f;
    private static final float AVERAGING_RATE = 0.01f;

    /** Keeps idle weights' statistics from sinking into denormal numbers, which are slow. */
    private static final float TINY = 1e-12f;

    private final int inputs;
    private final float[][] weights;
    private final float[][] averaged;
    private final float[][] gradient;
    private final float[][] momentum;
    private final float[][] variance;

    /** Starts with random weights that scale an input's magnitude by about the gain. Inputs come in fours. */
    Layer(int inputs, int outputs, double gain, RandomGenerator random) {
        this.inputs = inputs;
        weights = new float[inputs + 1][outputs];
        averaged = new float[inputs + 1][outputs];
        gradient = new float[inputs + 1][outputs];
        momentum = new float[inputs + 1][outputs];
        variance = new float[inputs + 1][outputs];
        for (int row = 0; row < inputs; row++) {
            for (int i = 0; i < outputs; i++) {
                weights[row][i] = (float) (random.nextGaussian() * gain / Math.sqrt(inputs));
                averaged[row][i] = weights[row][i];
            }
        }
    }

    void forward(float[] input, float[] output, boolean training) {
        float[][] rows = training ? weights : averaged;
        System.arraycopy(rows[inputs], 0, output, 0, output.length);
        // Rows are short, so starting a loop costs as much as running it: take four at a time.
        for (int row = 0; row < inputs; row += 4) {
            float[] a = rows[row];
            float[] b = rows[row + 1];
            float[] c = rows[row + 2];
            float[] d = rows[row + 3];
            float timesA = input[row];
            float timesB = input[row + 1];
            float timesC = input[row + 2];
            float timesD = input[row + 3];
            for (int i = 0; i < output.length; i++) {
                output[i] += timesA * a[i] + timesB * b[i] + (timesC * c[i] + timesD * d[i]);
            }
        }
    }

    /** Adds one example to the gradient, given the derivative of its loss by each output. */
    void accumulate(float[] input, float[] error) {
        for (int row = 0; row < inputs; row++) {
            if (input[row] != 0) {
                addScaled(gradient[row], input[row], error);
            }
        }
        addScaled(gradient[inputs], 1, error);
    }

    /** The derivative of the loss by one input, where only the first outputs have an error. */
    float errorOfInput(int row, float[] error, int outputs) {
        float sum = 0;
        for (int i = 0; i < outputs; i++) {
            sum += weights[row][i] * error[i];
        }
        return sum;
    }

    /** Follows the accumulated gradient. Steps count from 1. */
    void step(long step) {
        float varianceRate = Math.max(VARIANCE_RATE, 1f / step);
        float averagingRate = Math.max(AVERAGING_RATE, Math.min(1, 4f / step));
        for (int row = 0; row <= inputs; row++) {
            stepRow(row, varianceRate, averagingRate);
        }
    }

    void save(ByteBuffer to) {
        for (int row = 0; row <= inputs; row++) {
            for (int i = 0; i < averaged[row].length; i++) {
                to.putFloat(averaged[row][i]).putFloat(variance[row][i]);
            }
        }
    }

    int savedBytes() {
        return (inputs + 1) * weights[0].length * 2 * Float.BYTES;
    }

    void load(ByteBuffer from) {
        for (int row = 0; row <= inputs; row++) {
            for (int i = 0; i < averaged[row].length; i++) {
                averaged[row][i] = from.getFloat();
                weights[row][i] = averaged[row][i];
                variance[row][i] = from.getFloat();
            }
        }
    }

    private void stepRow(int row, float varianceRate, float averagingRate) {
        float[] slope = gradient[row];
        float[] mean = momentum[row];
        float[] square = variance[row];
        float[] weight = weights[row];
        float[] average = averaged[row];
        for (int i = 0; i < slope.length; i++) {
            mean[i] += (slope[i] + TINY - mean[i]) * MOMENTUM_RATE;
            square[i] += (slope[i] * slope[i] + TINY - square[i]) * varianceRate;
            weight[i] -= LEARNING_RATE * mean[i] / ((float) Math.sqrt(square[i]) + 1e-3f);
            average[i] += (weight[i] - average[i]) * averagingRate;
        }
        Arrays.fill(slope, 0);
    }

    private static void addScaled(float[] sum, float factor, float[] row) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * row[i];
        }
    }
}
