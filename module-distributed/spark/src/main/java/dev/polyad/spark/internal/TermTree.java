package dev.polyad.spark.internal;

import dev.polyad.blocks.Box;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Sums the blocks' terms on the executors, in a tree whose order is fixed. Terms are cut into pieces that are summed apart, so
 * that neither a task nor one job's result need hold much, however long a mode is.
 */
final class TermTree implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int FAN_IN = 16;
    private static final int LARGEST_PIECE = 1 << 17;

    /** For each block, the first one that adds to the same cells, and how many of those come before it. */
    private final int[] leaders;

    private final int[] places;
    private final int[] lengths;

    /** For each leader, the number of its first piece. The blocks' serials follow the pieces. */
    private final long[] firstPieces;

    private final long pieces;
    private final int pieceLength;
    private final long bytesPerJob;

    /** For blocks that add to these parts of a result, of which one job may bring so many bytes to the driver. */
    TermTree(List<Box> targets, long bytesPerJob) {
        this.bytesPerJob = bytesPerJob;
        pieceLength = (int) Math.max(1, Math.min(LARGEST_PIECE, bytesPerJob / Double.BYTES / 2));
        leaders = new int[targets.size()];
        places = new int[targets.size()];
        lengths = new int[targets.size()];
        firstPieces = new long[targets.size()];
        Map<List<Integer>, Integer> latest = new HashMap<>();
        long count = 0;
        for (int block = 0; block < leaders.length; block++) {
            Box target = targets.get(block);
            Integer before = latest.put(
                    IntStream.range(0, target.shape().order())
                            .mapToObj(target::from)
                            .toList(),
                    block);
            leaders[block] = before == null ? block : leaders[before];
            places[block] = before == null ? 0 : places[before] + 1;
            lengths[block] = Math.toIntExact(target.shape().cells());
            firstPieces[block] = count;
            count += before == null ? (lengths[block] + pieceLength - 1L) / pieceLength : 0;
        }
        pieces = count;
    }

    /** Takes each block's term and serial. Returns the same, with each sum as its leader's term and an empty one for the others. */
    List<double[][]> sum(JavaRDD<double[][]> terms) {
        long slots = pieces + leaders.length;
        int piecesPerJob = (int) Math.max(1, bytesPerJob / Double.BYTES / pieceLength);
        int jobs = (int) ((pieces + piecesPerJob - 1) / piecesPerJob);
        int tasksPerJob = Math.min(piecesPerJob, (leaders.length + jobs - 1) / jobs);
        JavaPairRDD<Long, double[]> level = JavaPairRDD.fromJavaRDD(terms.mapPartitionsWithIndex(
                (block, own) -> cut(block, own.next()).iterator(), false));
        int members = Arrays.stream(places).max().orElseThrow() + 1;
        do {
            level = level.mapToPair(piece ->
                            new Tuple2<>(piece._1() % slots + (long) piece._2()[0] / FAN_IN * slots, piece._2()))
                    .groupByKey(jobs * tasksPerJob)
                    .mapValues(TermTree::add);
            members = (members + FAN_IN - 1) / FAN_IN;
        } while (members > 1);
        Map<Long, double[]> sums = new HashMap<>();
        try {
            for (int job = 0; job < jobs; job++) {
                for (List<Tuple2<Long, double[]>> task :
                        level.collectPartitions(IntStream.range(job * tasksPerJob, (job + 1) * tasksPerJob)
                                .toArray())) {
                    task.forEach(piece -> sums.put(piece._1(), piece._2()));
                }
            }
        } finally {
            level.rdd().cleanShuffleDependencies(false);
        }
        return IntStream.range(0, leaders.length)
                .mapToObj(block -> joined(block, sums))
                .toList();
    }

    /** Each piece begins with its place in the sum. */
    private List<Tuple2<Long, double[]>> cut(int block, double[][] term) {
        List<Tuple2<Long, double[]>> cut = new ArrayList<>();
        for (long from = 0; from < lengths[block]; from += pieceLength) {
            double[] piece = new double[1 + (int) Math.min(pieceLength, lengths[block] - from)];
            piece[0] = places[block];
            System.arraycopy(term[0], (int) from, piece, 1, piece.length - 1);
            cut.add(new Tuple2<>(firstPieces[leaders[block]] + from / pieceLength, piece));
        }
        cut.add(new Tuple2<>(pieces + block, new double[] {0, term[1][0]}));
        return cut;
    }

    private static double[] add(Iterable<double[]> group) {
        List<double[]> ordered = new ArrayList<>();
        group.forEach(ordered::add);
        ordered.sort(Comparator.comparingDouble(piece -> piece[0]));
        double[] sum = ordered.get(0).clone();
        for (double[] piece : ordered.subList(1, ordered.size())) {
            for (int i = 1; i < sum.length; i++) {
                sum[i] += piece[i];
            }
        }
        sum[0] = Math.floor(sum[0] / FAN_IN);
        return sum;
    }

    private double[][] joined(int block, Map<Long, double[]> sums) {
        double[] term = new double[leaders[block] == block ? lengths[block] : 0];
        for (long from = 0; from < term.length; from += pieceLength) {
            double[] piece = Objects.requireNonNull(sums.remove(firstPieces[block] + from / pieceLength));
            System.arraycopy(piece, 1, term, (int) from, piece.length - 1);
        }
        return new double[][] {term, {Objects.requireNonNull(sums.get(pieces + block))[1]}};
    }
}
