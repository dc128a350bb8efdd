package dev.sengi.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FunctionFamilyTest {
    @Test
    void eachFamilyListsTheNamesThatItSharesWithEarlierOnes() {
        Set<String> earlier = new HashSet<>();
        for (FunctionFamily family : FunctionFamily.values()) {
            Set<String> names = family.table().names();
            assertThat(family.overloadedNames)
                    .as("the names after FunctionFamily.%s", family)
                    .containsExactlyInAnyOrderElementsOf(
                            names.stream().filter(earlier::contains).toList());
            earlier.addAll(names);
        }
    }

    @Test
    void noTwoFamiliesDeclareTheSameOverload() {
        List<String> declared = new ArrayList<>();
        for (Signature signature : Functions.BUILT_IN.signatures())
            declared.add(signature.name() + signature.parameters());
        assertThat(declared).doesNotHaveDuplicates();
    }
}
