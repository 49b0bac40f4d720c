package io.tidefs.internal.acceptance.programs;

import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;

/** Marks tests that need what the Maven profile {@code programs} fetches and builds. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(SharedCluster.class)
@EnabledIfSystemProperty(named = Program.MODULES, matches = ".+", disabledReason = "No -Pprograms")
@interface RunsPrograms {}
