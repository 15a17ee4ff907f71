/** The program that spark-submit runs. */
@NullMarked
package dev.polyad.spark.app;

import org.jspecify.annotations.NullMarked;
