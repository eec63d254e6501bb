<kmodule xmlns="http://www.drools.org/xsd/kmodule">
  <kbase name="plant" packages="com.example">
    <ksession name="live"/>
    <ksession name="test" clockType="pseudo"/>
  </kbase>
</kmodule>
